version: 1
title: The default system against the plain one
description: What train makes without options, beside the usual baseline of Moses at distortion limit 8.
data: data/sample.yaml
metrics: [bleu, chrf, krs, krs-v]

variants:
  plain: { preset: plain }
  default: {}
