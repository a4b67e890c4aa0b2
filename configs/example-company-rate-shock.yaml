extends: example-company
description: The invented insurer when today's curve rises by 3 points over two years.
market: {rate_shift: {size: 3%, over_years: 2}}
