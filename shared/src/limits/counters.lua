-- The arithmetic of each kind of limit. meters.ts is its twin: change them together.
-- This file and operations.lua are joined into one script.
--
-- A count is a list whose first item is the time at which it expires:
--   bucket        expires, used, at, part of a token refilled by then (in 1/span)
--   window        expires, used, then time and amount of each slice, oldest first
--   concurrency   expires, used, then holder, slots and end of each lease
--   the others    expires, used
-- A rule is: kind, field, capacity, rate, span, shadow.

local floor, min, max = math.floor, math.min, math.max

local DAY = 86400000
local NEVER = 9e15
local WINDOW_SLICES = 60
local LONGEST_WAIT = 3e12

local holder, leaseLength = tonumber(ARGV[2]), tonumber(ARGV[3])
-- Only tests pass a time.
local now = tonumber(ARGV[6])
if not now then
  local time = redis.call("TIME")
  now = time[1] * 1000 + floor(time[2] / 1000)
end

-- Quotient and remainder of (a * b + add) / by, exact where a * b would pass 2^53.
local function mulDiv(a, b, add, by)
  local high = a * floor(b / 32768)
  local highQuotient = floor(high / by)
  local low = (high - highQuotient * by) * 32768 + a * (b % 32768) + add
  local lowQuotient = floor(low / by)
  return highQuotient * 32768 + lowQuotient, low - lowQuotient * by
end

-- Days from 1970 to 1 March of a year. Starting years there puts the leap day last.
local function march(year)
  return year * 365 + floor(year / 4) - floor(year / 100) + floor(year / 400) - 719468
end

local function firstOfNextMonth(today)
  local year = 1970 + floor(today / 365)
  while march(year) > today do year = year - 1 end
  -- From March on, every five months hold 153 days.
  local month = floor((5 * (today - march(year)) + 2) / 153)
  return min(march(year) + floor((153 * (month + 1) + 2) / 5), march(year + 1))
end

-- When the current UTC day or month ends, and the suffix of its counters.
local periods = {}
local function period(kind)
  if not periods[kind] then
    local today = floor(now / DAY)
    local day = kind == "day" and today + 1 or firstOfNextMonth(today)
    periods[kind] = { day * DAY, ":" .. day }
  end
  return periods[kind]
end

local function refill(rule, count)
  local rate, span = rule[4], rule[5]
  local at = max(now, count[3])
  local elapsed = at - count[3]
  -- A bucket that has shrunk is empty at worst, never in debt.
  if count[2] > rule[3] then count[2], count[4] = rule[3], 0 end
  local tokens, part = mulDiv(elapsed % span, rate, count[4], span)
  local used = count[2] - floor(elapsed / span) * rate - tokens
  if used <= 0 then used, part = 0, 0 end
  count[2], count[3], count[4] = used, at, part
  return count
end

local function slide(rule, count)
  local first, used = 3, count[2]
  while count[first] and count[first] + rule[5] <= now do
    used = used - count[first + 1]
    first = first + 2
  end
  if first == 3 then return count end
  return { count[1], used, unpack(count, first) }
end

-- Drops the leases that ran out, and renews the caller's with `change(slots it holds)` slots.
local function lease(count, change)
  local kept, own = { now + leaseLength, 0 }, 0
  local function keep(who, slots, ends)
    local last = #kept
    kept[2] = kept[2] + slots
    kept[last + 1], kept[last + 2], kept[last + 3] = who, slots, ends
  end
  for i = 3, #count, 3 do
    if count[i + 2] > now then
      if change and count[i] == holder then
        own = count[i + 1]
      else
        keep(count[i], count[i + 1], count[i + 2])
      end
    end
  end
  own = change and change(own) or 0
  if own > 0 then keep(holder, own, now + leaseLength) end
  return kept
end

-- A stored count, or nil if there is none or it has expired.
local function decode(packed)
  local count = packed and cmsgpack.unpack(packed)
  return count and count[1] > now and count or nil
end

-- A stored count as it stands now.
local function advance(rule, packed)
  local kind, count = rule[1], decode(packed)
  if not count then return kind == "bucket" and { 0, 0, now, 0 } or { 0, 0 } end
  if kind == "bucket" then return refill(rule, count) end
  if kind == "window" then return slide(rule, count) end
  if kind == "concurrency" then return lease(count) end
  return count
end

-- Milliseconds until `amount` of what is used has come back.
local function waitFor(rule, count, amount)
  local kind = rule[1]
  if amount <= 0 or kind == "concurrency" or kind == "credits" then return 0 end
  if kind == "bucket" then
    local wait = mulDiv(rule[5], amount, rule[4] - 1 - count[4], rule[4])
    return min(count[3] - now + wait, LONGEST_WAIT)
  end
  if kind ~= "window" then return period(kind)[1] - now end
  if amount >= count[2] then return count[#count - 1] + rule[5] - now end
  for i = 3, #count, 2 do
    amount = amount - count[i + 1]
    if amount <= 0 then return count[i] + rule[5] - now end
  end
end

-- How many requests of this cost a rule has room for.
local function roomFor(rule, used, cost)
  local unit = rule[1] == "concurrency" and 1 or cost
  if unit > 0 then return max(0, floor((rule[3] - used) / unit)) end
  -- The upstream can put a price on a free request, so an overdraft must stop those too.
  return rule[5] == 0 and used > rule[3] and 0 or NEVER
end

-- The count after admitting these requests, or nil if they take nothing from it.
local function take(rule, count, cost, admitted)
  local kind, span = rule[1], rule[5]
  if admitted == 0 then return nil end
  if kind == "concurrency" then
    return lease(count, function(own) return own + admitted end)
  end
  -- A shadow rate skips what it would have refused, so it reports what enforcing it would do.
  if rule[6] and span > 0 then admitted = min(admitted, roomFor(rule, count[2], cost)) end
  local amount = admitted * cost
  if amount == 0 then return nil end

  count[2] = count[2] + amount
  if kind == "window" then
    -- A slice leaves the window with its last charge, so no charge leaves early.
    local width, last = math.ceil(span / WINDOW_SLICES), #count
    if last > 2 and floor(count[last - 1] / width) >= floor(now / width) then
      count[last - 1], count[last] = max(count[last - 1], now), count[last] + amount
    else
      count[last + 1], count[last + 2] = now, amount
    end
  end
  if span > 0 then
    count[1] = now + waitFor(rule, count, count[2])
  else
    count[1] = kind == "credits" and NEVER or period(kind)[1] + DAY
  end
  return count
end
