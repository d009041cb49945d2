-- A command that the ACL forbids would end a step half done, so all are checked before it starts.
-- Each command that a step calls, with its least number of arguments.
local COMMANDS = {
  DEL = 1, EXISTS = 1, EXPIRE = 2, GET = 1, HDEL = 2, HGET = 2, HINCRBY = 3, HINCRBYFLOAT = 3, HMGET = 2,
  HSET = 3, HSETNX = 3, HSTRLEN = 2, LLEN = 1, LMOVE = 4, LPUSH = 2, LRANGE = 3, LREM = 3, PERSIST = 1,
  RENAME = 2, RPOP = 1, RPUSH = 2, SADD = 2, SET = 2, SREM = 2, TIME = 0, UNLINK = 1, ZADD = 3, ZCARD = 1,
  ZRANGE = 3, ZREM = 2, ZREMRANGEBYSCORE = 3, ZSCORE = 2,
}

local function forbidden(command, name)
  if redis.acl_check_cmd(command, unpack({name, name, name, name}, 1, COMMANDS[command])) then return nil end
  return redis.error_reply('NOPERM this user may not run ' .. command .. ' on ' .. name)
end

local function missing_permission()
  for command in pairs(COMMANDS) do
    local refusal = forbidden(command, META)
    if refusal then return refusal end
  end
  return forbidden('LMOVE', QUEUES.normal) or forbidden('LMOVE', QUEUES.high) or forbidden('LMOVE', QUEUES.low)
    or forbidden('HSET', rq_job('id'))
end
