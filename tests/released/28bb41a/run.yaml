description: Analyses that the second release added, in few rows.
model:
  parameters: {r: 1.99}
  equations:
    x: r*x*(1 - y)
    y: x
start: {x: 0.5, y: 0.5}
bounds: {x: [-0.1, 1], y: [-0.1, 1]}
continuation: {parameter: r, range: [1.99, 2.0001], step: {max: 1}, circles: true}
sweep: {parameter: r, range: [1.5, 1.9], points: 2, from: all}
manifolds: {period: 1, length: 0.01}
basins:
  x: {variable: x, range: [0.4, 0.6], points: 2}
  y: {variable: y, range: [0.4, 0.6], points: 2}
