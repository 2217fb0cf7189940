# Every hierarchy holds in the data as it is now. Names and aggregates are guesses: check them.
# A source's path may also be relative to this file.
dimensions:
  Catalogue:
    source: {path: catalogue.xlsx, options: {sheet: products}}
    joins:
      - {source: classes.json, column: class_id, key: id}
    levels:
      ProductId: product_id
      Class: class
  Time: calendar
  Carrier:
    levels:
      Carrier: carrier
      Mode: mode
cubes:
  Sales:
    source: sales
    dimensions:
      Catalogue: product_id
      Sold: {use: Time, column: sold_at}
      Shipped: {use: Time, column: shipped_on}
      Shop: shop_id
      Carrier: carrier
      Channel: channel
      Buyer: buyer
    measures:
      avg_price: avg(price)
      quantity: sum(quantity)
      load: sum(load)
      rows: count(*)
