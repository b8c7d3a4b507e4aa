"""Drops a file on a window as a file manager does, by the XDND protocol: drop.py WINDOW FILE"""

import signal
import sys
from pathlib import Path

from Xlib import X, display
from Xlib.protocol import event

signal.alarm(30)
server = display.Display()
atom = server.intern_atom
target = server.create_resource_object("window", int(sys.argv[1]))
source = server.screen().root.create_window(0, 0, 1, 1, 0, X.CopyFromParent)
source.set_selection_owner(atom("XdndSelection"), X.CurrentTime)

for name, fields in [
    ("XdndEnter", [5 << 24, atom("text/uri-list"), 0, 0]),
    ("XdndPosition", [0, 100 << 16 | 100, X.CurrentTime, atom("XdndActionCopy")]),
    ("XdndDrop", [0, X.CurrentTime, 0, 0]),
]:
    target.send_event(event.ClientMessage(window=target, client_type=atom(name), data=(32, [source.id, *fields])))

while (request := server.next_event()).type != X.SelectionRequest:
    pass
address = Path(sys.argv[2]).resolve().as_uri() + "\r\n"
request.requestor.change_property(request.property, request.target, 8, address.encode())
fields = {name: getattr(request, name) for name in ("time", "requestor", "selection", "target", "property")}
request.requestor.send_event(event.SelectionNotify(**fields))
while (reply := server.next_event()).type != X.ClientMessage or reply.client_type != atom("XdndFinished"):
    pass
