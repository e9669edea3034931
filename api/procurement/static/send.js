// OCI's VALIDATE answers with a form that sends itself. A field may be named "submit".
"use strict";

HTMLFormElement.prototype.submit.call(document.forms[0]);
