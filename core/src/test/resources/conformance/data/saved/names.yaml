dimensions:
  Month:
    levels: {Month: {column: month, order: month_number(month)}}
  Day:
    source: days.csv
    levels: {Day: {column: day, order: weekday_number(day)}}
cubes:
  Sales:
    source: names.csv
    dimensions: {Month: month, Day: day}
    measures: {sales: sum(amount)}
