dimensions:
  Customer:
    source: ${STAR}/customer
    levels: {Id: c_custkey, City: c_city, Nation: c_nation, Region: c_region, Segment: c_mktsegment}
    hierarchies: [[Id, City, Nation, Region]]
  Supplier:
    source: ${STAR}/supplier
    levels: {Id: s_suppkey, City: s_city, Nation: s_nation, Region: s_region}
  Part:
    source: ${STAR}/part
    levels: {Id: p_partkey, Brand: p_brand, Maker: p_mfgr, Type: p_type, Size: p_size, Container: p_container}
    hierarchies: [[Id, Brand, Maker]]
  Time: calendar
cubes:
  Sales:
    source: ${STAR}/lineitem
    dimensions: {Customer: l_custkey, Supplier: l_suppkey, Part: l_partkey, Time: l_orderdate}
    measures:
      revenue: sum(l_extendedprice * (1 - l_discount))
