dimensions:
  Shop:
    source: shops.csv
    levels:
      City: {column: city, within: State}
      State: state
  Size:
    levels:
      Size: {column: size, order: size_rank}
      Class: class
  Item:
    source: items.csv
    levels: {Id: id, Kind: kind}
  Time: calendar
cubes:
  Numbers:
    source: numbers.csv
    dimensions: {Key: key}
    measures:
      product: sum(a * b)
      wide: sum(w)
      square: sum(w * w)
      thirds: sum(small / 3)
      rough: approx_count_distinct(small)
      middle: approx_percentile(small, 0.5)
  Visits:
    source: visits.csv
    dimensions: {Shop: [state, city], Size: size, Item: item, Time: day}
    measures:
      visits: count(*)
      first: min(day)
      last_city: max(city)
      early: sum(day < '2020-01-03')
  Unsound:
    source: unsound.csv
    dimensions: {Size: size}
    measures: {rows: count(*)}
