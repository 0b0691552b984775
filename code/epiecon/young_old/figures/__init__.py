"""The figures of Chapters 15 (`behavior`) and 16 (`policies`), and their tables (`tables`)."""
