format: 1
rules: [lipidms]
preset: orbitrap
classes: [PE, PG, PI, PC]
in_source_rules: in_source.yaml
ms1: {min_height: 2000}
