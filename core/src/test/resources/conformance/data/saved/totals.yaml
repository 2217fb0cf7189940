cubes:
  Totals:
    source: noise.csv
    measures: {sales: prices * rates, prices: sum(price), rates: sum(rate)}
