-- Keys and helpers. The files of this folder are joined into one script, in scripts.py's order.
local call = redis.call

local META = 'cutmerge:meta'
local CHANGES = 'cutmerge:changes'
local JOBS = 'cutmerge:jobs'
local ENDED = 'cutmerge:ended'
local LEASES = 'cutmerge:leases'
local CALLBACKS = 'cutmerge:callbacks'
local ADDITIONS = 'cutmerge:additions'
local WORKERS = 'cutmerge:workers'
local function key(kind, id) return 'cutmerge:' .. kind .. ':' .. id end
local function rq_job(id) return 'rq:job:' .. id end

-- Milliseconds on the store's clock, so that no two machines need agree on the time.
local function now()
  local time = call('TIME')
  return time[1] * 1000 + math.floor(time[2] / 1000)
end

local function due(index, time, most)
  return call('ZRANGE', index, '-inf', time, 'BYSCORE', 'LIMIT', 0, most)
end

-- The fields of a hash by name; false where one is missing.
local function read(hash, ...)
  local record, values = {}, call('HMGET', hash, ...)
  for i, field in ipairs({...}) do record[field] = values[i] end
  return record
end

local steps = {}

-- A step gets its first arguments by name. Long lists are read from ARGV, which starts with the step.
local function dispatch()
  return steps[ARGV[1]](unpack(ARGV, 2, math.min(#ARGV, 32)))
end
