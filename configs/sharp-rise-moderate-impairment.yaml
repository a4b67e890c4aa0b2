extends: sharp-rise
description: The sharp rise when only a lasting fall is written down, and only in part.
assets:
  impairment: {method: moderate, share: 75%}
