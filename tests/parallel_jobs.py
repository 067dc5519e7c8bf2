"""Jobs for the tests of `rulec.parallel`, in a module that workers can import."""

import os
import signal
import time
import uuid

from rulec.errors import InputError


class Shout:
    def __init__(self, pause=0.0):
        self.pause, self.id = pause, (os.getpid(), uuid.uuid4())

    def __call__(self, lines):
        time.sleep(self.pause)
        if "bad" in lines:
            raise InputError("a bad line", "Mend it", "in.txt", 7)
        if "fatal" in lines:
            os.kill(os.getpid(), signal.SIGKILL)
        return self.id, [line.upper() for line in lines]


def refuse():
    raise InputError("no table", "Compile one")
