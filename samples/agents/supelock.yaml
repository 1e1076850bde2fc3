# A policy as Supelock's middleware takes it. The actors are invented.
default_policy: anonymous

policies:
  verified_agent:
    rate_limit: "1000/minute"
    allowed_intents:
      - "read_data"
      - "create_order"
    allowed_paths:
      - "*"
    trust_required: high

  anonymous:
    rate_limit: "10/minute"
    allowed_intents:
      - "*"
    allowed_paths:
      - "*"
    trust_required: low

actors:
  "build-bot": verified_agent
  "nightly-report": verified_agent
