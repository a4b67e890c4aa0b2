extends: example-company
description: The invented insurer under the Solvency II rules of 2027, from year 0 on.
solvency: {rules: 2027}
