function init(args)
  if args[1] then
    wrk.method = "POST"
    wrk.body = assert(io.open(args[1])):read("*a")
    wrk.headers["Content-Type"] = "application/x-www-form-urlencoded"
  end
end

function done(summary, latency)
  local errors = summary.errors
  local failures = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  print(string.format('{"requests":%d,"microseconds":%d,"failures":%d,"p99":%d}',
    summary.requests, summary.duration, failures, latency:percentile(99)))
end
