# Any agent with an adult behind it may use the API, and all agents of one person share a limit.
default_policy: anonymous
human_policy: accountable

policies:
  accountable:
    rate_limit: "600/minute"
    rate_limit_per: human
    allowed_paths: ["/api/*", "/public/*"]
    human:
      min_age: 18
      sanctions_clear: true

  anonymous:
    rate_limit: "10/minute"
    allowed_paths: ["/public/*"]
