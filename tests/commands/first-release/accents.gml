# vertex a_&#233; is "a-\u00e9"
# edge a_b_2 is "a b"
graph [
  directed 0
  node [
    id 0
    label "{stra&#223;e, e} {e, &#233;, &#21517;&#21069;}"
  ]
  node [
    id 1
    label "{stra&#223;e, a_b_2} {:x, &#233;, &#21517;&#21069;}"
  ]
  node [
    id 2
    label "{a_b, Ee} {:x, a_&#233;, &#233;}"
  ]
  edge [
    source 0
    target 1
  ]
  edge [
    source 1
    target 2
  ]
]
