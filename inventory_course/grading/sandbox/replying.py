"""The far end of ``Session.ask``: a call that arrives as JSON, and is answered in JSON."""

import importlib
import json

from IPython import get_ipython

REPLY_TYPE = "application/vnd.inventorylib.reply"


def reply(module: str, function: str, arguments: str) -> None:
    """Call a function, and show its result as an output."""
    result = getattr(importlib.import_module(module), function)(**json.loads(arguments))
    get_ipython().display_pub.publish({REPLY_TYPE: json.dumps(result)})
