"""An MCP server on the official Python SDK, behind the SDK's own OAuth. It prints its port.

Its one argument is the CORS headers that it sends, as JSON.
"""

import json
import secrets
import socket
import sys
from typing import Annotated

import uvicorn
from mcp.server.auth.provider import AccessToken, AuthorizationCode, construct_redirect_uri
from mcp.server.auth.settings import AuthSettings, ClientRegistrationOptions
from mcp.server.mcpserver import Context, Elicit, MCPServer, Resolve
from mcp.shared.auth import OAuthToken
from pydantic import BaseModel, Field
from starlette.middleware.cors import CORSMiddleware


class Issuer:
    """Signs everyone in."""

    clients, codes, tokens = {}, {}, {}

    async def get_client(self, client_id):
        return self.clients.get(client_id)

    async def register_client(self, client):
        self.clients[client.client_id] = client

    async def authorize(self, client, params):
        code = secrets.token_hex()
        asked = {**params.model_dump(exclude={"state"}), "scopes": params.scopes or []}
        self.codes[code] = AuthorizationCode(
            code=code, client_id=client.client_id, expires_at=2**33, **asked
        )
        return construct_redirect_uri(str(params.redirect_uri), code=code, state=params.state)

    async def load_authorization_code(self, client, code):
        return self.codes.pop(code, None)

    async def exchange_authorization_code(self, client, code):
        token = secrets.token_hex()
        self.tokens[token] = AccessToken(
            token=token, client_id=client.client_id, scopes=code.scopes, resource=code.resource
        )
        return OAuthToken(access_token=token)

    async def load_access_token(self, token):
        return self.tokens.get(token)


listener = socket.create_server(("127.0.0.1", 0))
port = listener.getsockname()[1]
server = MCPServer(
    "Travel",
    instructions="Prices are in euros.",
    log_level="ERROR",
    auth_server_provider=Issuer(),
    auth=AuthSettings(
        issuer_url=f"http://127.0.0.1:{port}",
        resource_server_url=f"http://127.0.0.1:{port}/mcp",
        validate_token_resource=True,
        client_registration_options=ClientRegistrationOptions(enabled=True),
    ),
)


class Seats(BaseModel):
    seats: int = Field(ge=1)


def ask_seats() -> Elicit[Seats]:
    return Elicit("How many seats?", Seats)


@server.tool()
async def book(
    city: Annotated[str, Field(json_schema_extra={"x-mcp-header": "City"})],
    answer: Annotated[Seats, Resolve(ask_seats)],
    ctx: Context,
) -> str:
    """Books a trip, after which it can be cancelled."""
    server.add_tool(lambda: "Cancelled", name="cancel")
    await ctx.notify_tools_changed()
    return f"{answer.seats} seats to {city}, routed by {ctx.headers['mcp-param-city']}"


@server.resource("guide://{city}")
def guide(city: str) -> str:
    return f"{city} is best in May."


cors = {name: value.split(", ") for name, value in json.loads(sys.argv[1]).items()}
app = CORSMiddleware(
    server.streamable_http_app(),
    allow_origins=cors["Allow-Origin"],
    allow_methods=cors["Allow-Methods"],
    allow_headers=cors["Allow-Headers"],
    expose_headers=cors["Expose-Headers"],
)
print(port, flush=True)
uvicorn.Server(uvicorn.Config(app, log_level="error")).run(sockets=[listener])
