description: Example 2, an invariant circle, and the Neimark-Sacker point before it
model: holling_ii
parameters: {r: 1.75, a: 0.3, b: 0.27, c: 0.02, d: 0.35}
start: {x: 0.2, y: 0.4}
continuation: {parameter: r, range: [1.01, 2]}
certify: {digits: 30}
orbit: {steps: 1000}
