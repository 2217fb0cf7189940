store: store
cubes:
  Sales:
    source: sales
    dimensions: {Shop: shop, Kind: kind}
    measures: {total: sum(price)}
    aggregates: {shops: [Shop]}
  Gaps:
    source: sales
    dimensions: {Shop: shop, Kind: kind}
    measures: {total: sum(gappy)}
    aggregates: {shops: [Shop]}
  Floats:
    source: sales
    dimensions: {Shop: shop, Kind: kind}
    measures: {total: sum(narrow)}
    aggregates: {shops: [Shop]}
  Rates:
    source: sales
    dimensions: {Shop: shop, Kind: kind}
    measures: {total: sum(rate)}
    aggregates: {shops: [Shop]}
