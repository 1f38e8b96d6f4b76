graph [
  directed 0
  node [
    id 0
    label "{3, 4} {1, 3, 4}"
  ]
  node [
    id 1
    label "{1, 3} {1, 2, 3}"
  ]
  edge [
    source 0
    target 1
  ]
]
