# The bundled sample. Copy this file for a corpus of your own, and name the copy with --data.
version: 1
description: The bundled German-English sample (model-written text; its scores say nothing about real text)
source-lang: de
target-lang: en
train: { source: ../../sample/train.de, target: ../../sample/train.en }
dev: { source: ../../sample/dev.de, target: ../../sample/dev.en }
# The tags are model-labelled, from a list of the sample's verb forms: VERB or X for each token. They serve KRS-V.
test: { source: ../../sample/test.de, target: ../../sample/test.en, tags: sample-test.tags }
