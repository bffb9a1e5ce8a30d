contract:
  name: Pay
  agent: buyer
  obligation: pay
  withn: 3 days
  guard: price > 100
