-- The design of Kong and APISIX without their overhead: keys in a table, one Redis script call for
-- each request, and identity headers.
local redis = require("nginx.redis")

local BUCKET = [[
local limit, time = tonumber(ARGV[1]), redis.call("TIME")
local now = time[1] + time[2] / 1e6
local state = redis.call("HMGET", KEYS[1], "tokens", "at")
local tokens = math.min(limit, (tonumber(state[1]) or limit) + (now - (tonumber(state[2]) or now)) * limit)
if tokens < 1 then return -1 end
redis.call("HSET", KEYS[1], "tokens", tokens - 1, "at", now)
redis.call("EXPIRE", KEYS[1], 60)
return math.floor(tokens - 1)
]]
local LIMIT = 1000000000

local gate, tenants, sha = {}, {}, nil

function gate.init(key_file)
  local count = 0
  for key in io.lines(key_file) do
    count = count + 1
    tenants[key] = "tenant-" .. count
  end
end

function gate.access(redis_port)
  local tenant = tenants[ngx.var.http_x_api_key]
  if not tenant then return ngx.exit(401) end

  local client = redis:new()
  client:set_timeout(250)
  if not client:connect("127.0.0.1", redis_port) then return ngx.exit(503) end
  sha = sha or client:script("load", BUCKET)
  local remaining = client:evalsha(sha, 1, "lua:" .. tenant, LIMIT)
  client:set_keepalive(60000, 128)
  if not remaining then return ngx.exit(503) end
  if remaining < 0 then return ngx.exit(429) end

  ngx.var.tenant = tenant
  ngx.header["X-RateLimit-Limit"] = LIMIT
  ngx.header["X-RateLimit-Remaining"] = remaining
end

return gate
