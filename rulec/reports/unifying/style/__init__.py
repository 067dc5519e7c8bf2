"""A house style: reading style files and prh.yml, applying their rules, and saving a text's choices as one."""
