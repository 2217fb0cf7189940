dimensions:
  Product:
    source: book.xlsx
    joins: [{source: book.xlsx, column: class_id}]
    levels: {Id: product_id, Name: name, Class: class}
  Shop:
    source: book.xlsx
    levels: {Id: shop, Town: town}
cubes:
  Sales:
    source: book.xlsx
    dimensions: {Product: product_id, Shop: shop}
    measures: {amount: sum(amount), each: amount / count(*)}
  Targets:
    source: book.xlsx
    dimensions: {Shop: shop}
    measures: {goal: sum(target)}
  Either:
    source: book.xlsx
    dimensions: {Code: shop}
    measures: {rows: count(*)}
  Misspelt:
    source: book.xlsx
    dimensions: {Shop: shop}
    measures: {sales: sum(amuont + product_id)}
  First:
    source: years.xlsx
    dimensions: {Code: shop}
    measures: {sales: sum(amount)}
