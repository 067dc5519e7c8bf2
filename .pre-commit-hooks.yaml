# The commonest spelling is that of all the documents, so the hooks are not given just the files of the commit.
- id: rulec-unify
  name: rulec unify
  description: Find inconsistent spelling in Japanese documents. Its args are those of `rulec unify`.
  entry: python -P -m rulec.cli.hook
  args: [.rulec/ipadic-jmdict.rulec]
  language: python
  files: (?i)\.(txt|md|markdown|mdx|x?html?|srt|vtt|ass|ssa)$|prh\.ya?ml$
  pass_filenames: false
  require_serial: true

- id: rulec-compile
  name: rulec compile
  description: Compile the table that rulec-unify needs. Run it once, with `--hook-stage manual`.
  entry: rulec compile
  args: [-o, .rulec/ipadic-jmdict.rulec]
  language: python
  stages: [manual]
  always_run: true
  pass_filenames: false
