# Every key that the first release took. It built the store beside this file: never build that again.
version: 1
store: store
dimensions:
  Shop:
    source: {path: "${SHOPS}", format: csv, options: {delimiter: ";", quote: "'", escape: '\', encoding: windows-1252, header_row: 2, footer_rows: 1, totals: skip, decimal: comma, date_order: dmy, missing: "?"}, types: {zip: string}}
    order: position
    levels:
      Id: shop_id
      City: {column: city, within: Country, order: position}
      Country: country
      Zip: zip
    hierarchies:
      - [Id, City, Country]
  Product:
    source: {path: catalogue.xlsx, options: {sheet: products}}
    joins:
      - {source: classes.json, column: class_id, key: id}
    levels: {Id: product_id, Class: class}
  Route:
    trusted: true
    levels: {Carrier: carrier, Mode: mode}
  Place:
    levels: {Bin: {column: bin, within: Aisle}, Aisle: aisle}
  Time:
    calendar: {timezone: Europe/Amsterdam, fiscal_year_starts: 4}
  Counted: calendar
cubes:
  Sales:
    source: sales
    dimensions:
      Shop: shop_id
      Product: product_id
      Route: carrier
      Time: sold_at
      Shipped: {use: Time, column: shipped_on}
      Channel: channel
    measures:
      sales: sum(price * quantity)
      orders: count(*)
      priced: count(price)
      mean: avg(price)
      least: min(price)
      greatest: max(price)
      typical: median(price)
      high: percentile(price, 0.9)
      about_high: approx_percentile(price, 0.9)
      buyers: count_distinct(buyer)
      about_buyers: approx_count_distinct(buyer)
      each: sales / orders
    aggregates:
      monthly: [Shop.City, Product.Class, Route.Mode, Time.Month]
  Stock:
    source: stock.parquet
    dimensions: {Place: [aisle, bin], Counted: day}
    measures:
      units: sum(units)
      weight: sum(weight)
      first: opening(sum(units), Counted)
      last: closing(sum(units), Counted, Place)
    aggregates:
      daily: [Place.Bin, Counted.Day]
  Targets:
    source: {table: targets}
    measures: {target: sum(target)}
  Ledger:
    source: {jdbc: "jdbc:h2:mem:released", table: ledger, options: {user: app}}
    measures: {booked: sum(amount)}
