format: 1
title: A small set
chains:
  common: {kind: acyl, allow: [16-18:0-1 even]}
