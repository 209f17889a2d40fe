description: The sets F_D1 and F_D2, flips at delta = (-G -+ sqrt(G^2 - 4H))/H
model: euler_lotka_volterra
parameters: {delta: 0.3, a: 4, b: 1, m: 1, d: 0.8}
start: {x: 0.8, y: 0.8}
continuation: {parameter: delta, range: [0.05, 12]}
certify: {digits: 30}
