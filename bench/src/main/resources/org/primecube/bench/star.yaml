# Only `bench served` builds the aggregates.
store: store
dimensions:
  Customer:
    source: ${DATA}/customer
    levels: {Id: c_custkey, City: c_city, Nation: c_nation, Region: c_region, Segment: c_mktsegment}
    hierarchies: [[Id, City, Nation, Region]]
  Supplier:
    source: ${DATA}/supplier
    levels: {Id: s_suppkey, City: s_city, Nation: s_nation, Region: s_region}
  Part:
    source: ${DATA}/part
    levels: {Id: p_partkey, Brand: p_brand, Maker: p_mfgr, Type: p_type, Size: p_size, Container: p_container}
    hierarchies: [[Id, Brand, Maker]]
  Time: calendar
  Vendor:
    source: ${DATA}/supplier
    levels: {Name: s_name, Nation: s_nation, Region: s_region}
  Order:
    source: ${DATA}/orders
    joins: [{source: "${DATA}/customer", column: o_custkey, key: c_custkey}]
    levels: {Id: o_orderkey, Priority: o_orderpriority, Nation: c_nation, Region: c_region}
    hierarchies: [[Id, Nation, Region]]
cubes:
  Sales:
    source: ${DATA}/lineitem
    dimensions: {Customer: l_custkey, Supplier: l_suppkey, Part: l_partkey, Time: l_orderdate}
    measures:
      revenue: sum(l_extendedprice * (1 - l_discount))
      charge: sum(l_extendedprice * (1 - l_discount) * (1 + l_tax))
      profit: sum(l_extendedprice * (1 - l_discount) - l_supplycost * l_quantity)
      quantity: sum(l_quantity)
      mean_discount: avg(l_discount)
      customers: count_distinct(l_custkey)
      parts: count_distinct(l_partkey)
    aggregates:
      nations: [Customer.Nation, Supplier.Nation, Time.Year]
      brands: [Part.Brand, Supplier.Region, Time.Year]
      makers: [Customer.Nation, Supplier.Region, Part.Maker, Time.Year]
      regions: [Supplier.Region, Time.Year]
  Lines:
    source: ${DATA}/lineitem
    dimensions:
      Order: l_orderkey
      Vendor: l_suppname
      Time: l_orderdate
      Discount: l_discount
      Quantity: l_quantity
      Mode: l_shipmode
    measures:
      revenue: sum(l_extendedprice * (1 - l_discount))
      discounts: sum(l_extendedprice * l_discount)
    aggregates:
      modes: [Vendor.Nation, Mode]
  Orders:
    source: ${DATA}/orders
    dimensions: {Customer: o_custkey, Time: o_orderdate}
    measures:
      orders: count(*)
    aggregates:
      nations: [Customer.Nation, Time.Year]
