description: Every analysis of the first release, in few rows.
model:
  parameters: {a: 0.2, b: 0.3}
  equations:
    x: 1 - a*x^2 + y
    y: b*x
start: {x: 0.8, y: 0.2}
bounds: {x: [0, 2], y: [0, 1]}
fixed_points: {period: 1}
continuation: {parameter: a, range: [0.36, 0.375], max_period: 2, step: {max: 1}}
curves: {parameter: b, range: [0.299, 0.301]}
orbit: {steps: 4, perturb: 1e-6}
sweep: {parameter: a, range: [0.1, 0.5], points: 3}
plane:
  x: {parameter: a, range: [0.1, 0.5], points: 2}
  y: {parameter: b, range: [0.1, 0.3], points: 2}
