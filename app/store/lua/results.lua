-- A job's result. It is stored whole, and a large one also in parts, which result_parts.py describes.
-- Releases before 1.2 leave the parts as they are, so parts count only for the attempt that made them.

local function part_count(id)
  local job = read(key('job', id), 'attempt', 'parts_attempt', 'parts')
  return job.parts_attempt == job.attempt and tonumber(job.parts) or 0
end

-- The parts are ARGV from `first` on.
local function replace_parts(id, first)
  local job, count = key('job', id), #ARGV - first + 1
  for number = count, (call('HGET', job, 'parts') or 0) - 1 do call('HDEL', job, 'part:' .. number) end
  if count == 0 then return call('HDEL', job, 'parts', 'parts_attempt') end
  for number = 0, count - 1 do call('HSET', job, 'part:' .. number, ARGV[first + number]) end
  call('HSET', job, 'parts', count, 'parts_attempt', call('HGET', job, 'attempt'))
end

local function keep_result(id, result, cost, first_part)
  call('HSET', key('job', id), 'result', result)
  if cost == '' then call('HDEL', key('job', id), 'cost') else call('HSET', key('job', id), 'cost', cost) end
  replace_parts(id, first_part)
end

-- For an ended job whose result was stored without them. ARGV goes on with the parts.
function steps.add_parts(id)
  if call('HGET', key('job', id), 'finished_at') then replace_parts(id, 3) end
end

-- The result's length, and its number of parts.
function steps.measure_result(id)
  return call('EXISTS', key('job', id)) == 1 and {call('HSTRLEN', key('job', id), 'result'), part_count(id)}
end

-- At one moment: the job's fields that are named, its parts, and, if it has none, its result, unless that is
-- longer than `longest`: Lua copies what it reads. Of an ended job only the first `most_parts`, as they stay.
function steps.read_result(id, most_parts, longest, ...)
  local job, count, parts = key('job', id), part_count(id), {}
  if call('HGET', job, 'finished_at') then count = math.min(count, most_parts) end
  for number = 1, count do parts[number] = call('HGET', job, 'part:' .. (number - 1)) end
  local length = count == 0 and call('HSTRLEN', job, 'result') or 0
  local is_too_long = length > tonumber(longest)
  return {call('HMGET', job, ...), parts, length > 0 and not is_too_long and call('HGET', job, 'result'), is_too_long}
end
