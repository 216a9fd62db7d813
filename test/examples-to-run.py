# Each entry is (command, whether to run it, whether to run it under valgrind).
cpp_examples = [
    ("cycle-link --packets=5000", "True", "True"),
    ("parallel-internets --duration=2s", "True", "True"),
    ("tutorial-call --duration=1s", "True", "True"),
    ("fifo-link --packets=5000", "True", "True"),
    ("sleep-link --packets=5000", "True", "True"),
    ("sleep-slotted --packets=5000", "True", "True"),
    ("polling-link --packets=5000", "True", "True"),
    ("jitter-buffer --packets=5000", "True", "True"),
    ("tdm-pseudowire --packets=1000", "True", "True"),
    ("pseudowire-design --packets=200", "True", "True"),
    ("vacation-tour --packets=4000", "True", "True"),
    ("reproduce-papers --packets=500 --paper=deturck,sikha,saffer", "True", "True"),
    ("sleep-design --packets=2000", "True", "True"),
    ("cycle-design --packets=2000 --maxCycle=20ms", "True", "True"),
    ("jitter-design --packets=2000", "True", "True"),
    ("polling-design --packets=2000", "True", "True"),
    ("show-results --help", "True", "True"),
    ("wimax-sleep --packets=50", "True", "False"),
    ("lending-uplink --packets=500", "True", "False"),
    ("wimax-gated-uplink --packets=500", "True", "False"),
]

python_examples = []
