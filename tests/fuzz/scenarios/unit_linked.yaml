extends: unit-linked-single
policies: {count: null, age: null, term: null, premium: {amount: null}, valuation_date: 2026-12-31}
