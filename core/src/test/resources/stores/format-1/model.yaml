# The first release built the store beside this file, with spark.primecube.smallRows=0. Never build it again: later releases must read it.
store: store
dimensions:
  Shop:
    source: shops.csv
    levels: {Id: id, City: {column: city, within: Country, order: rank}, Country: country}
  Route:
    levels: {Carrier: carrier, Mode: mode}
  Time: calendar
cubes:
  Sales:
    source: sales
    dimensions: {Shop: shop, Route: carrier, Time: day}
    measures:
      sales: sum(amount * 2 - 1)
      mean: avg(amount)
      greatest: max(amount)
      first_name: min(name)
      buyers: count_distinct(buyer)
      names: count_distinct(name)
      about: approx_count_distinct(buyer) + approx_count_distinct(name)
      typical: median(amount)
      high: approx_percentile(amount, 0.9)
      shares: sum(amount / (buyer + 1))
      belgian: sum(if(Shop.Country = 'BE' and buyer > 3, amount, null))
      last: closing(sum(amount), Time, Shop)
    aggregates:
      yearly: [Shop.City, Route.Mode, Time.Year]
