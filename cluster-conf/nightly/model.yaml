# The paths are those of the cluster's default file system. One that is relative would start at the copy that --files makes.
store: /cubes/shop/aggregates
dimensions:
  Product:
    source: /cubes/shop/product.csv
    levels: {Item: product, Category: category}
  Location:
    source: /cubes/shop/location.csv
    levels: {City: city, Region: region, Country: country}
  Time: calendar
cubes:
  Sales:
    # A folder that gains a file each day.
    source: /cubes/shop/sales
    dimensions: {Product: product, Location: city, Time: day}
    measures:
      sales: sum(sales)
    aggregates:
      daily: [Time.Day, Product.Category, Location.Region]
