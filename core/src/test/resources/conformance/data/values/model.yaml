dimensions:
  Time: {calendar: {timezone: Europe/Amsterdam}}
  Shop: {source: shops.csv, levels: {Id: shop, Town: town}}
  Route: {levels: {Kind: kind, Group: group}}
cubes:
  Sales:
    source: facts.parquet
    dimensions:
      Rate: rate
      Size: size
      Shop: shop
      Route: kind
      Time: day
      Text: {use: Time, column: text}
      Loose: {use: Time, column: loose}
    measures:
      sales: sum(amount)
      rates: sum(rate)
      mean: avg(size)
      kinds: count_distinct(rate)
      middle: median(size)
      blanks: sum(if(size is null, 1, 0))
      filled: sum(coalesce(size, 10))
      tenths: sum(if(rate <= 0.1, amount, 0))
