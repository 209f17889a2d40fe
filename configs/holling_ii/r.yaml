description: The Neimark-Sacker point between examples 1 and 2
model: holling_ii
parameters: {r: 1.5, a: 0.3, b: 0.27, c: 0.02, d: 0.35}
start: {x: 0.06, y: 0.45}
continuation: {parameter: r, range: [1.01, 4]}
