-- A pool is its order and a list of batches of patterns. Batches are only ever appended,
-- so a job needs just their number to see the pool as it stood.
local POOL_KINDS = {'pool', 'pool-patterns', 'pool-digests', 'pool-staged', 'pool-undo'}
local UPLOAD_SECONDS = 3600

local function drop_pool_if_unread(id)
  if call('HGET', key('pool', id), 'state') == 'deleted' and call('EXISTS', key('pool-readers', id)) == 0 then
    for _, kind in ipairs(POOL_KINDS) do call('UNLINK', key(kind, id)) end
    call('ZREM', ADDITIONS, id)
  end
end

-- A large pool arrives in many steps, so that the store stays responsive. Until `open_pool`
-- nobody sees it, and it expires if its upload is cut off.
-- `older_fingerprint` is what the same upload had before 1.2, when a pool had no `warnings`.
function steps.begin_pool(id, order, fingerprint, older_fingerprint, warnings, owner)
  local pool = read(key('pool', id), 'fingerprint', 'state', 'warnings')
  local is_same = pool.fingerprint == fingerprint or (not pool.warnings and pool.fingerprint == older_fingerprint)
  if pool.state == 'deleted' or (pool.state and not is_same) then return 'conflict' end
  if not pool.state then
    call('HSET', key('pool', id), 'format', FORMAT, 'order', order, 'fingerprint', fingerprint,
      'count', 0, 'state', 'arriving', 'warnings', warnings)
    if owner ~= '' then call('HSET', key('pool', id), 'owner', owner) end
    call('EXPIRE', key('pool', id), UPLOAD_SECONDS)
  end
  return pool.state or 'arriving'
end

function steps.open_pool(id)
  local state = call('HGET', key('pool', id), 'state')
  if state == 'arriving' then
    call('HSET', key('pool', id), 'state', 'open')
    for _, kind in ipairs(POOL_KINDS) do call('PERSIST', key(kind, id)) end
  end
  return call('HMGET', key('pool', id), 'count', 'warnings')
end

-- Its format, state, order and count of patterns, then its number of batches.
function steps.pool_head(id)
  local pool = read(key('pool', id), 'format', 'state', 'order', 'count')
  return {pool.format, pool.state, pool.order, pool.count, call('LLEN', key('pool-patterns', id))}
end

function steps.delete_pool(id)
  if call('HGET', key('pool', id), 'state') ~= 'open' then return 0 end
  call('HSET', key('pool', id), 'state', 'deleted')
  drop_pool_if_unread(id)
  return 1
end
