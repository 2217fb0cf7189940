cubes:
  Ranges:
    source: noise.csv
    dimensions: {Shop: shop}
    measures: {tiny: sum(tiny * 100000000000000000), huge: "sum(if(huge > 2, 1, huge))", numpy: "sum(if(numpy < 1, numpy, 0))"}
  Json:
    source: noise.json
    measures: {x: sum(x), y: min(y)}
  Declared:
    source: {path: ./noise.csv, types: {price: double}}
    measures: {sales: sum(price * price)}
