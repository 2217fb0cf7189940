cubes:
  Fits:
    source: noise.csv
    dimensions: {Id: id, Wide: wide_id}
    measures: {sales: sum(price), rate: sum(rate)}
