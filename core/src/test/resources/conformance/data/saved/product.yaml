cubes:
  Product:
    source: noise.csv
    dimensions: {Id: id}
    measures: {sales: sum(price * rate)}
