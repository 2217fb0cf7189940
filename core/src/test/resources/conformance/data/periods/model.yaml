# Each amount spells its own date, so a result shows which period was taken.
dimensions:
  Keyed: {source: dates.csv, levels: {Key: key, Month: month, Quarter: quarter, Year: year}}
  Date:
    source: dates.csv
    levels: {Id: id, Day: day, Serial: serial, Year: year, FiscalYear: fiscal}
    hierarchies: [[Id, Serial, Year], [Id, Serial, FiscalYear]]
  Own: {levels: {Day: day, Month: month, Year: year}}
  Named:
    levels:
      Month: {column: name, within: Quarter, order: number}
      Quarter: {column: quarter, within: Year}
      Year: year
  Label: {levels: {Month: {column: label, within: Year}, Year: year}}
  Close: {levels: {Day: last, Year: year}}
  Iso: {levels: {Day: day, Week: week, WeekYear: week_year}}
  Retail: {levels: {Day: day, Year: year}}
  Visit: {levels: {Day: {column: visit, within: Month}, Month: month}}
  Term: {levels: {Term: term, Course: course}}
  Cut: {levels: {Week: {column: week, within: Year}, Year: year}}
  Started: {levels: {Day: day, Week: {column: monday, within: Year}, Year: year}}
  Short: {levels: {Month: {column: month, within: FY}, Quarter: quarter, FY: fiscal}}
  Serial: {levels: {Month: {column: serial, within: Year}, Year: year}}
cubes:
  Cuts:
    source: cut.csv
    dimensions: {Cut: [year, week], Started: day}
    measures: {amount: sum(amount)}
  Shorts:
    source: short.csv
    dimensions: {Short: [fiscal, month], Serial: [year, serial]}
    measures: {amount: sum(amount)}
  Daily:
    source: daily.csv
    dimensions: {Keyed: key, Date: id, Own: day}
    measures: {amount: sum(amount), first: min(amount)}
  Monthly:
    source: monthly.csv
    dimensions: {Named: [year, quarter, name], Label: [year, label], Close: last}
    measures: {amount: sum(amount)}
  Weekly:
    source: weeks.csv
    dimensions: {Iso: day}
    measures: {amount: min(amount)}
  Shops:
    source: retail.csv
    dimensions: {Retail: day}
    measures: {amount: sum(amount)}
  Mondays:
    source: mondays.csv
    dimensions: {Retail: day, Visit: [month, visit]}
    measures: {amount: sum(amount), years: count_distinct(year)}
  Courses:
    source: terms.csv
    dimensions: {Term: term}
    measures: {amount: sum(amount)}
