local sqrt = math.sqrt
local n = 5
local x, y, z, vx, vy, vz, mass = {}, {}, {}, {}, {}, {}, {}

local function advance(dt)
  for i = 0, n - 1 do
    for j = i + 1, n - 1 do
      local dx, dy, dz = x[i] - x[j], y[i] - y[j], z[i] - z[j]
      local square = dx * dx + dy * dy + dz * dz
      local pull = dt / (square * sqrt(square))
      local on_i, on_j = mass[j] * pull, mass[i] * pull
      vx[i] = vx[i] - dx * on_i
      vy[i] = vy[i] - dy * on_i
      vz[i] = vz[i] - dz * on_i
      vx[j] = vx[j] + dx * on_j
      vy[j] = vy[j] + dy * on_j
      vz[j] = vz[j] + dz * on_j
    end
  end
  for i = 0, n - 1 do
    x[i] = x[i] + dt * vx[i]
    y[i] = y[i] + dt * vy[i]
    z[i] = z[i] + dt * vz[i]
  end
end

for i = 0, n - 1 do x[i], y[i], z[i], vx[i], vy[i], vz[i], mass[i] = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0 end
for i = 1, n - 1 do
  x[i] = i * i
  z[i] = 0.01 * i
  vy[i] = 1.0 / i
  mass[i] = 0.0001
end
for _ = 1, 150000 do advance(0.01) end
print(math.floor(math.abs(x[4]) * 1000000.0))
