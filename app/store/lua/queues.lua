-- RQ's queues, one for each priority, and the list that holds a job between dequeue and start.
local QUEUES = {high = 'rq:queue:cutmerge-high', normal = 'rq:queue:cutmerge', low = 'rq:queue:cutmerge-low'}
local DEQUEUED = 'rq:queue:cutmerge:intermediate'

local function priority_of(id) return call('HGET', key('job', id), 'priority') or 'normal' end

-- Redis can wait on several lists only by popping, which would lose the job if its worker died then.
-- So idle workers pop a signal, which is there for as long as its queue holds a job.
local function update_signal(priority)
  local signal = key('queue-signal', priority)
  if call('EXISTS', QUEUES[priority]) == 0 then
    call('DEL', signal)
  elseif call('EXISTS', signal) == 0 then
    call('RPUSH', signal, 1)
  end
end

local function enqueue(id)
  local priority = priority_of(id)
  call('RPUSH', QUEUES[priority], id)
  update_signal(priority)
end

local function take_off_queue(id)
  local priority = priority_of(id)
  call('LREM', QUEUES[priority], 0, id)
  call('LREM', DEQUEUED, 0, id)
  call('ZREM', LEASES, id)
  update_signal(priority)
end

-- Before every job that was submitted later.
local function put_back(id)
  take_off_queue(id)
  local priority, sequence = priority_of(id), tonumber(call('HGET', key('job', id), 'sequence'))
  if not sequence then return end
  local queue, older = QUEUES[priority], {}
  while true do
    local first = call('LRANGE', queue, 0, 0)[1]
    if not first or tonumber(call('HGET', key('job', first), 'sequence') or 0) > sequence then break end
    call('LREM', queue, 1, first)
    older[#older + 1] = first
  end
  call('LPUSH', queue, id)
  for i = #older, 1, -1 do call('LPUSH', queue, older[i]) end
  update_signal(priority)
end

-- The first of these priorities that has a job, and that job.
function steps.dequeue(...)
  local found = false
  for _, priority in ipairs({...}) do
    if not found then
      local id = call('LMOVE', QUEUES[priority], DEQUEUED, 'LEFT', 'RIGHT')
      found = id and {priority, id}
    end
    update_signal(priority)
  end
  return found
end

-- For each of these priorities: how many jobs wait, and for how long the oldest has.
function steps.measure_queues(...)
  local figures = {}
  for i, priority in ipairs({...}) do
    local length, waiting = call('LLEN', QUEUES[priority]), call('LRANGE', QUEUES[priority], 0, 0)
    for _, id in ipairs(call('LRANGE', DEQUEUED, 0, -1)) do
      if priority_of(id) == priority then length, waiting[#waiting + 1] = length + 1, id end
    end
    local time, age = now(), 0
    for _, id in ipairs(waiting) do age = math.max(age, time - (call('HGET', key('job', id), 'created_at') or time)) end
    figures[i] = {length, age}
  end
  return figures
end
