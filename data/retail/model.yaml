# A made-up chain of three outdoor shops, in 2023 and 2024.
dimensions:
  Product:
    source: products.csv
    levels: {Item: product, Category: category}
  Store:
    source: stores.csv
    levels: {City: store, Country: country}
  Time: calendar
cubes:
  # One row for each line of a receipt.
  Sales:
    source: sales.csv
    dimensions: {Product: product, Store: store, Time: day}
    measures:
      sales: sum(price * quantity)
      customers: count_distinct(customer)
  # One row for each product and store on the last day of a quarter: the units counted, and the quarter's sales target.
  Ledger:
    source: ledger.csv
    dimensions: {Product: product, Store: store, Time: day}
    measures:
      stock: closing(sum(units), Time)
      target: sum(target)
