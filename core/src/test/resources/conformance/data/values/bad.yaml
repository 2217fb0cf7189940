dimensions: {Time: calendar}
cubes:
  Sales: {source: facts.parquet, dimensions: {Time: bad}, measures: {sales: sum(amount)}}
