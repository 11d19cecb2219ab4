local floor = math.floor

local function quicksort(a, low, high)
  local pivot, i, j = a[floor((low + high) / 2)], low, high
  while i <= j do
    while a[i] < pivot do i = i + 1 end
    while a[j] > pivot do j = j - 1 end
    if i <= j then
      a[i], a[j] = a[j], a[i]
      i = i + 1
      j = j - 1
    end
  end
  if low < j then quicksort(a, low, j) end
  if i < high then quicksort(a, i, high) end
end

local n, seed, sum = 700000, 1, 0
local values = {}
for i = 1, n do
  seed = seed * 16807 % 2147483647
  values[i] = seed
end
quicksort(values, 1, n)
for i = 1, n do sum = (sum * 31 + values[i]) % 1000003 end
print(sum)
