# Paths start from this file's folder. Every other key is the option of the same name.
inputs: [cohort]
preset: copy-number
penalty: [bic, 2bic..8bic:3]
cohort: true
