"""Where buyers' systems enter: cXML PunchOut and SAP OCI."""
