# The running example of the paper: four products, sold in four cities in January 2014. The sales figures are made up.
dimensions:
  Product:
    source: product.csv
    order: position
    levels: {Item: product, Category: category}
  Location:
    source: location.csv
    order: position
    levels: {City: city, Region: region, Country: country}
  Time: calendar
cubes:
  Sales:
    source: sales.csv
    dimensions: {Product: product, Location: city, Time: day}
    measures:
      sales: sum(sales)
