# What the service ships with. etcd overrides it for the fleet, and fleet_local.* for one machine.
port: 8080
greeting: Hello
limit: 0
