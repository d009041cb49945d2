-- A pool is its order and a list of batches of patterns. Batches are only ever appended,
-- so a job needs just their number to see the pool as it stood.
local POOL_KINDS = {'pool', 'pool-patterns', 'pool-digests'}
local UPLOAD_SECONDS = 3600

local function drop_pool_if_unread(id)
  if call('HGET', key('pool', id), 'state') == 'deleted' and call('EXISTS', key('pool-readers', id)) == 0 then
    for _, kind in ipairs(POOL_KINDS) do call('UNLINK', key(kind, id)) end
  end
end

-- A large pool arrives in many steps, so that the store stays responsive. Until `open_pool`
-- nobody sees it, and it expires if its upload is cut off.
function steps.begin_pool(id, order, fingerprint)
  local pool = read(key('pool', id), 'fingerprint', 'state')
  if pool.state == 'deleted' or (pool.state and pool.fingerprint ~= fingerprint) then return 'conflict' end
  if not pool.state then
    call('HSET', key('pool', id), 'format', FORMAT, 'order', order, 'fingerprint', fingerprint,
      'count', 0, 'state', 'arriving')
    call('EXPIRE', key('pool', id), UPLOAD_SECONDS)
  end
  return 'begun'
end

function steps.open_pool(id)
  local state = call('HGET', key('pool', id), 'state')
  if state == 'arriving' then
    call('HSET', key('pool', id), 'state', 'open')
    for _, kind in ipairs(POOL_KINDS) do call('PERSIST', key(kind, id)) end
  end
  return call('HGET', key('pool', id), 'count')
end

-- ARGV goes on with the id, digest and JSON of each pattern. All are added, or none.
function steps.add_patterns(id, most)
  local pool = read(key('pool', id), 'state', 'count')
  if not pool.state or pool.state == 'deleted' then return {'missing', 0, 0} end
  local digests, sent, new, batch = key('pool-digests', id), {}, {}, {}
  for i = 4, #ARGV, 3 do
    local held = sent[ARGV[i]] or call('HGET', digests, ARGV[i])
    if not held then
      new[#new + 1], sent[ARGV[i]] = i, ARGV[i + 1]
    elseif held ~= ARGV[i + 1] then
      return {'conflict', (i - 4) / 3, 0}
    end
  end
  local count = pool.count + #new
  if #new > 0 then
    if count > tonumber(most) then return {'full', count, 0} end
    for n, i in ipairs(new) do
      call('HSET', digests, ARGV[i], ARGV[i + 1])
      batch[n] = ARGV[i + 2]
    end
    call('RPUSH', key('pool-patterns', id), table.concat(batch, ','))
    call('HSET', key('pool', id), 'count', count)
  end
  if pool.state == 'arriving' then
    for _, kind in ipairs(POOL_KINDS) do call('EXPIRE', key(kind, id), UPLOAD_SECONDS) end
  end
  return {'added', count, #new}
end

function steps.delete_pool(id)
  if call('HGET', key('pool', id), 'state') ~= 'open' then return 0 end
  call('HSET', key('pool', id), 'state', 'deleted')
  drop_pool_if_unread(id)
  return 1
end
