-- A job's life as workers drive it. Each write names its attempt, and only the newest may write.
local LEASE_MS = 6000
local MOST_LOSSES = 3

local function owns(id, attempt)
  local job = read(key('job', id), 'status', 'attempt')
  return job.status == 'running' and job.attempt == attempt
end

local function requeue(id)
  put_back(id)
  set_status(id, 'queued')
end

local function fail(id, reason)
  call('HSET', key('job', id), 'error', reason)
  end_job(id, 'failed')
end

local function lose(id, reason)
  if call('HINCRBY', key('job', id), 'losses', 1) < MOST_LOSSES then return requeue(id) end
  fail(id, 'Gave up after ' .. MOST_LOSSES .. ' attempts. In the last, ' .. reason .. '.')
end

function steps.claim(id)
  call('LREM', DEQUEUED, 0, id)
  local job = read(key('job', id), 'status', 'time_limit')
  if job.status ~= 'queued' then return false end
  local attempt = call('HINCRBY', key('job', id), 'attempt', 1)
  call('HSETNX', key('job', id), 'started_at', now())
  call('ZADD', LEASES, now() + LEASE_MS, id)
  set_status(id, 'running')
  return {attempt, job.time_limit}
end

local function as_owner(write)
  return function(id, attempt, ...)
    if not owns(id, attempt) then return 0 end
    write(id, ...)
    return 1
  end
end

steps.still_owns = as_owner(function() end)
steps.renew = as_owner(function(id) call('ZADD', LEASES, now() + LEASE_MS, id) end)
steps.hand_back = as_owner(requeue)
steps.lose = as_owner(lose)
steps.fail = as_owner(fail)

-- In both, ARGV goes on with the result's parts.
steps.publish = as_owner(function(id, result, cost)
  if cost == '' and call('HGET', key('job', id), 'cost') then return end -- a partial plan replaces no whole one
  keep_result(id, result, cost, 6)
  announce(id)
end)

steps.finish = as_owner(function(id, result, cost, seconds, bucket)
  local method = call('HGET', key('job', id), 'method')
  keep_result(id, result, cost, 8)
  call('HINCRBY', META, 'solves ' .. method .. ' ' .. bucket, 1)
  call('HINCRBYFLOAT', META, 'seconds ' .. method .. ' sum', seconds)
  end_job(id, 'done')
end)

steps.keep_pattern_costs = as_owner(function(id, costs) call('HSET', key('job', id), 'pattern_costs', costs) end)
