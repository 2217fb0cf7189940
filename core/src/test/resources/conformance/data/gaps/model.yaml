dimensions:
  Shop:
    source: shops.csv
    levels: {Id: shop, Town: town, Country: country}
  Time:
    calendar: {fiscal_year_starts: 4}
  Period:
    levels:
      Month: {column: month, within: Year, order: number}
      Year: year
cubes:
  Periods:
    source: periods.csv
    dimensions: {Period: [year, month]}
    measures: {amount: sum(amount)}
  Sales:
    source: sales.csv
    dimensions: {Shop: shop, Time: day}
    measures:
      amount: sum(amount)
      orders: count(*)
      buyers: count_distinct(buyer)
      NO: sum(if(Shop.Country = 'NO', amount, 0))
  Stock:
    source: stock.csv
    dimensions: {Shop: shop, Time: day}
    measures:
      counts: count(*)
      on_hand: closing(sum(units), Time)
      last_known: closing(sum(units), Time, Shop)
      first_known: opening(sum(units), Time, Shop)
      last_counts: closing(counts, Time)
