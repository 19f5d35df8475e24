"""`server` prints its port and serves. `client URL` calls a server and prints what it saw."""
import base64
import datetime
import json
import sys
import xmlrpc.client
import xmlrpc.server


def serve():
    class Handler(xmlrpc.server.SimpleXMLRPCRequestHandler):
        rpc_paths = ()

        def do_POST(self):
            login = "Basic " + base64.b64encode("hero:pä:ss".encode()).decode()
            if self.path == "/private" and self.headers.get("Authorization") != login:
                self.rfile.read(int(self.headers["Content-Length"]))
                return self.send_error(401)
            return super().do_POST()

    def echo(value):
        """Gives back its argument."""
        return value

    def refuse():
        raise xmlrpc.client.Fault(7, "Мир <refused>")

    server = xmlrpc.server.SimpleXMLRPCServer(
        ("127.0.0.1", 0), Handler, logRequests=False, allow_none=True,
        use_builtin_types=True, encoding=sys.argv[2],
    )
    server.register_function(echo)
    server.register_function(refuse)
    server.register_function(lambda values: [type(value).__name__ for value in values], "types")
    server.register_introspection_functions()
    server.register_multicall_functions()
    print(server.server_address[1], flush=True)
    server.serve_forever()


def fault_of(call):
    try:
        return call()
    except xmlrpc.client.Fault as fault:
        return [fault.faultCode, fault.faultString]


def call():
    transport = xmlrpc.client.Transport(use_builtin_types=True)
    transport.encode_threshold = 1000
    proxy = xmlrpc.client.ServerProxy(sys.argv[2], transport, encoding=sys.argv[3], allow_none=True)
    values = [
        42, -0.1, True, "0096", "", "café Мир 😀 <&>", None, b"\x00\xff" * 3000,
        datetime.datetime(2024, 3, 9, 11, 5, 7), [], {"ключ": [1]},
    ]
    proxy.record(values)
    batch = xmlrpc.client.MultiCall(proxy)
    batch.math.sum(2, 3)
    batch.refuse()
    results = batch()
    print(json.dumps({
        "echoed": proxy.echo(values) == values,
        "fault": fault_of(proxy.refuse),
        "multicall": [results[0], fault_of(lambda: results[1])],
        "help": proxy.system.methodHelp("math.sum"),
    }))


{"server": serve, "client": call}[sys.argv[1]]()
