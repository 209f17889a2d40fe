description: The catch from a Ricker stock, which cycles when it is lightly harvested.
model:
  name: harvested_ricker
  parameters: {r: 2.5, h: 0.6}
  equations:
    x: (1 - h)*x*exp(r*(1 - x))
start: {x: 0.6}
outputs: {catch: h*x/(1 - h)}
continuation: {parameter: h, range: [0, 0.9], max_period: 2}
