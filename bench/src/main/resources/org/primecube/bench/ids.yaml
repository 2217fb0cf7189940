cubes:
  Ids:
    source: ${DATA}/ids
    dimensions: {Odd: odd}
    measures:
      numbers: count_distinct(id)
      texts: count_distinct(text_id)
      middle: median(id)
