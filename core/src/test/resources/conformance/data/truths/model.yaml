cubes:
  Orders:
    source: {path: orders.csv, types: {returned: boolean}}
    dimensions: {Shop: shop, Returned: returned, Paid: paid, Gift: gift}
    measures:
      amount: sum(amount)
      named: sum(true)
      lost: sum(if(returned and amount > 1, amount, 0))
      kept: sum(if(not returned, amount, 0))
      denied: sum(if(returned = false, amount, 0))
      certain: sum(if(returned is true, amount, 0))
      ones: sum(returned = 1)
      cash: sum(if(paid, amount, 0))
      owed: sum(if(false = paid, amount, 0))
      any: max(coalesce(returned, false))
  Flags:
    source: orders.csv
    dimensions: {Shop: shop}
    measures:
      settled: sum(if(coalesce(paid, '?') is true, amount, 0))
      open: sum(if(coalesce(paid, 'N') is false, amount, 0))
