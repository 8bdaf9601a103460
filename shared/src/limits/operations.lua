-- Runs a batch of operations, the nth on the hash KEYS[n], and answers the time and a list for each.
-- ARGV: the operations as JSON, holder, lease length, a random marker, the caller's deadline.
--
-- All state of a tenant is one hash. It lives in one Cluster slot, and Redis can only lose it whole,
-- which the head field then shows: expires, revision, marker, seeded (0 or 1).

local HEAD = "@"
-- Longer than the longest window, and than any Postgres outage that keys outlast.
local TENANT_LIFE = 32 * DAY
local STALE, UNKNOWN, LATE, FAILED = -1, -2, -3, -4

-- The caller has given up on this call and answered its requests some other way.
local late = now > tonumber(ARGV[5])

local function decodeHead(packed)
  return packed and cmsgpack.unpack(packed) or { 0, 0, tonumber(ARGV[4]), 0 }
end

-- Fields have no expiry of their own in Redis 7, so each new one pays for a look at a few others.
local function sweep(key, added)
  local sample = redis.call("HRANDFIELD", key, min(added * 4, 64), "WITHVALUES")
  for i = 1, #sample, 2 do
    if sample[i] ~= HEAD and not decode(sample[i + 1]) then redis.call("HDEL", key, sample[i]) end
  end
end

local function put(writes, field, count)
  local last = #writes
  writes[last + 1], writes[last + 2] = field, cmsgpack.pack(count)
end

-- The only way that anything is written, so no hash is ever without an expiry.
local function save(key, head, headChanged, writes, keepUntil)
  local extend = head[1] < keepUntil
  -- With some slack, so that most calls need not extend it again.
  if extend then head[1] = keepUntil + floor((keepUntil - now) / 16) end
  if extend or headChanged then put(writes, HEAD, head) end
  if #writes == 0 then return end
  local added = redis.call("HSET", key, unpack(writes))
  if extend then redis.call("PEXPIRE", key, string.format("%d", head[1] - now)) end
  if added > 0 then sweep(key, added) end
end

local operations = {}

-- Admits as many of `wanted` identical requests as every rule has room for. Answers that number,
-- then for each rule: used before, time until all of it is back, time until one more fits.
function operations.charge(key, account, cost, wanted)
  if late then return { LATE } end
  local revision, rules, current = account[2], account[3], account[4]
  local fields = {}
  for i = 1, #rules do
    local kind, field = rules[i][1], rules[i][2]
    fields[i] = (kind == "day" or kind == "month") and field .. period(kind)[2] or field
  end
  local stored = redis.call("HMGET", key, HEAD, unpack(fields))
  local head = decodeHead(stored[1])
  -- An address has no revision.
  if revision and revision < head[2] and not current then return { STALE } end
  if revision and head[4] == 0 then return { UNKNOWN } end
  local newer = revision and revision > head[2]
  if newer then head[2] = revision end

  local admitted, counts = wanted, {}
  for i = 1, #rules do
    local rule = rules[i]
    counts[i] = advance(rule, stored[i + 1])
    if not rule[6] then admitted = min(admitted, roomFor(rule, counts[i][2], cost)) end
  end

  local answer, writes, keepUntil = { admitted }, {}, 0
  for i = 1, #rules do
    local rule, count = rules[i], counts[i]
    answer[i * 3 - 1] = count[2]
    local taken = take(rule, count, cost, admitted)
    if taken then
      count = taken
      put(writes, fields[i], count)
      keepUntil = max(keepUntil, count[1])
    end
    local used = count[2]
    -- A bucket whose rate was lowered is still full by the time that its old rate promised.
    local longest = rule[1] == "bucket" and max(0, count[1] - now) or LONGEST_WAIT
    answer[i * 3] = min(waitFor(rule, count, used), longest)
    answer[i * 3 + 1] = min(waitFor(rule, count, min(used + cost - rule[3], used)), longest)
  end
  if revision or keepUntil > now + TENANT_LIFE then keepUntil = now + TENANT_LIFE end
  save(key, head, newer, writes, keepUntil)
  return answer
end

-- Renews the caller's lease. It holds `held` slots for sure, and up to `asked` more from calls
-- whose answers it has not read. Those bounds repair whatever a flush or a lost answer did.
function operations.hold(key, field, held, asked, freed)
  if late then return { LATE } end
  local stored = redis.call("HMGET", key, HEAD, field)
  if not stored[2] and held == 0 then return { 0 } end
  local count = lease(decode(stored[2]) or {}, function(own)
    return max(held, min(own - freed, held + asked))
  end)
  save(key, decodeHead(stored[1]), false, { field, cmsgpack.pack(count) }, count[1])
  return { 0 }
end

-- Corrects a durable counter by the difference between a request's price and its real cost.
function operations.adjust(key, field, expires, change)
  if late then return { LATE } end
  local stored = redis.call("HMGET", key, HEAD, field)
  local used = max(0, (decode(stored[2]) or { 0, 0 })[2] + change)
  local writes = { field, cmsgpack.pack({ expires or NEVER, used }) }
  save(key, decodeHead(stored[1]), false, writes, now + TENANT_LIFE)
  return { 0 }
end

-- Lifts the revision and counters (field, expires, used), which is safe however late it comes.
-- A seed counts only if it quotes the marker that the hash had before Postgres was read: had the
-- hash been lost since, a newer revision could have been lost with it.
function operations.raise(key, revision, marker, counters)
  local fields = {}
  for i = 1, #counters do fields[i] = counters[i][1] end
  local stored = redis.call("HMGET", key, HEAD, unpack(fields))
  local head, writes = decodeHead(stored[1]), {}
  for i = 1, #counters do
    local count, expires, used = decode(stored[i + 1]), counters[i][2], counters[i][3]
    if used > (count and count[2] or 0) then put(writes, fields[i], { expires or NEVER, used }) end
  end
  local seeded = marker == head[3] and 1 or head[4]
  local changed = revision > head[2] or seeded ~= head[4]
  head[2], head[4] = max(head[2], revision), seeded
  save(key, head, changed, writes, now + TENANT_LIFE)
  return { seeded, head[3], head[2] }
end

local answers = { now }
for i, operation in ipairs(cjson.decode(ARGV[1])) do
  -- One damaged hash must not fail the other tenants in the batch.
  local ok, answer = pcall(operations[operation[1]], KEYS[i], unpack(operation, 2))
  answers[i + 1] = ok and answer or { FAILED, type(answer) == "table" and answer.err or answer }
end
return answers
