local n = 300
local a, b, c, trace = {}, {}, {}, 0.0
for i = 0, n - 1 do
  for j = 0, n - 1 do
    a[i * n + j] = ((i + 2 * j) % 7) / 4.0
    b[i * n + j] = ((3 * i + j) % 5) / 2.0
  end
end
for i = 0, n - 1 do
  for j = 0, n - 1 do
    local sum = 0.0
    for k = 0, n - 1 do sum = sum + a[i * n + k] * b[k * n + j] end
    c[i * n + j] = sum
  end
end
for i = 0, n - 1 do trace = trace + c[i * n + i] end
print(math.floor(trace * 8.0))
