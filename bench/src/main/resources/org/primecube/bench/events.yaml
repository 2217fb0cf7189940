dimensions:
  Geo:
    levels: {City: city, Region: region, Country: country}
  Page:
    levels: {Page: page, Section: section}
  Time: calendar
  Date: calendar
cubes:
  Events:
    source: ${DATA}
    dimensions: {Geo: city, Page: page, Device: device, Bot: is_bot, Time: ts, Date: day}
    measures:
      views: count(*)
      dwell: sum(dwell_ms)
      spend: sum(coalesce(bid, 0) * (1 + scroll))
      mean_latency: avg(latency)
      revenue: sum(revenue)
      users: count_distinct(user_id)
      sessions: count_distinct(session_id)
      slow: percentile(latency, 0.95)
      usual_dwell: median(dwell_ms)
