# The running example of the paper (Examples 1 to 5): 4 products, 4 cities and the 31 days of January 2014.
# The paper gives no sales figures and no categories, so these are made up.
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
