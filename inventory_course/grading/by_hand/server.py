"""The marking page's server. It listens on this computer alone, and always wants its token."""

import asyncio
import json
import secrets
import socket
from collections.abc import Callable
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader
from tornado.httpserver import HTTPServer
from tornado.web import Application, HTTPError, RequestHandler

from inventory_course.grading.by_hand.desk import Desk, Draft, Overtaken, Place
from inventory_course.messages import CourseError

_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_KINDS = {"js": "text/javascript", "css": "text/css"}
_TEMPLATES = Environment(loader=PackageLoader(__package__, "page"), autoescape=True)
_MOST_BYTES = 1_000_000


class _Guarded(RequestHandler):
    def initialize(self, desk: Desk, token: str) -> None:
        self.desk, self.token = desk, token

    def set_default_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        """Any port may be named, since an SSH tunnel can begin at another."""
        request, here = self.request, f"http://{self.request.host}"
        offered = request.query_arguments.get("token", [b""])[0]
        if (
            request.host_name not in ("127.0.0.1", "localhost")
            or request.headers.get("Origin", here) != here
            or not secrets.compare_digest(offered, self.token.encode())
        ):
            raise HTTPError(403)

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        if status_code >= 500:
            self.finish("Something went wrong. The terminal that runs mark has the details.")
        else:
            self.finish("Open the whole address that `inventory-course mark` printed last.")


class _Page(_Guarded):
    def get(self) -> None:
        template = _TEMPLATES.get_template("mark.html")
        self.finish(template.render(assignment=self.desk.course.assignment, token=self.token))


class _File(_Guarded):
    def get(self, ending: str) -> None:
        self.set_header("Content-Type", f"{_KINDS[ending]}; charset=utf-8")
        self.finish((files(__package__) / "page" / f"mark.{ending}").read_bytes())


class _Action(_Guarded):
    def post(self, action: str) -> None:
        try:
            body = json.loads(self.request.body)
            place = Place(**body["place"])
            draft = Draft(**body["draft"]) if action == "save" else None
        except (ValueError, LookupError, TypeError):
            raise HTTPError(400) from None
        try:
            self.finish(self._reply(action, place, draft))
        except Overtaken as refusal:
            self._refuse(str(refusal), view=refusal.view)
        except CourseError as refusal:
            self._refuse(str(refusal))
        except OSError as error:  # Its path could hold a student's name.
            self._refuse(f"A file of the course cannot be used: {error.strerror}.")

    def _reply(self, action: str, place: Place, draft: Draft | None) -> dict[str, Any]:
        if draft:
            return {"view": self.desk.save(place, draft)}
        if action in ("show", "next"):
            return {"view": self.desk.show(place, onward=action == "next")}
        if action == "stay":
            self.desk.stay(place)
        else:
            self.desk.leave(place.marker)
        return {}

    def _refuse(self, reason: str, **more: Any) -> None:
        self.set_status(409)
        self.finish({"refused": reason, **more})


async def serve(desk: Desk, port: int, announce: Callable[[str], None]) -> None:
    """Serve until cancelled. ``announce`` is given the address, and port 0 means any free one."""
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError:
        raise CourseError(
            f"Port {port} is in use, or is not allowed. Give another, or leave --port out."
        ) from None
    token = secrets.token_urlsafe(24)
    shared = {"desk": desk, "token": token}
    routes: list[Any] = [
        ("/", _Page, shared),
        (r"/mark\.(js|css)", _File, shared),
        ("/(show|next|save|stay|leave)", _Action, shared),
    ]
    application = Application(routes, log_function=lambda handler: None)
    server = HTTPServer(application, max_body_size=_MOST_BYTES)
    listener.setblocking(False)
    server.add_socket(listener)
    try:
        announce(f"http://127.0.0.1:{listener.getsockname()[1]}/?token={token}")
        await asyncio.Event().wait()
    finally:
        server.stop()
        await server.close_all_connections()
